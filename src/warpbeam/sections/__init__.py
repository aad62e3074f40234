"""Cross-sections: from dimensions, walls or a catalogue name to constants and an outline."""
