"""Turns paths and URLs into the documents that they hold."""
