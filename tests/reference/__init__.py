"""A second solver of the same beam theory, and random models to hold the product against it.

It shares the sections' constants with the product and nothing else: not the geometry, elements or solvers.
"""
