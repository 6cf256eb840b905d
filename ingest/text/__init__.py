"""Plain text and Markdown, as converters write them."""
