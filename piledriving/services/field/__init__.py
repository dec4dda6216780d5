"""Field mode: what a device is given, and what it sends back."""
