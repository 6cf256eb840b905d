"""The record schema, calendars, usage and the billing engine. No PDF, git or spaCy."""
