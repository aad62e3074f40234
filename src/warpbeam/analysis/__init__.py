"""Each analysis as a short recipe from a model to a result."""
