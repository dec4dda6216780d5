"""The worked examples, loaded as projects with an account for each role."""
