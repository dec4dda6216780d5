"""The pile as built, and the tolerances that it is held to."""
