"""Where each file of a catalogue lies, and how it is written."""
