"""The linear finite elements: mesh, energies, restraints and assembly."""
