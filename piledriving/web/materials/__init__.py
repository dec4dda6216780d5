"""A project's heats, welders and files."""
