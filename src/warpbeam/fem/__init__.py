"""The linear finite-element model: mesh, elements, restraints, equilibrium and stability."""
