"""Flexural-torsional buckling of thin-walled beams and frames."""
