"""Questions that take many bills: comparisons, bill impact, and runs of many accounts."""
