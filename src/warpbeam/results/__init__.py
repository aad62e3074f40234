"""What the analyses return: complete and immutable."""
