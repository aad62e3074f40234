"""What the user describes, validated and immutable."""
