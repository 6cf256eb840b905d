"""One recogniser for each kind of clause. Each claims the words that it understood."""
