"""One atomic function for each action. This is the only code that writes."""
