"""A foundation's driving criteria."""
