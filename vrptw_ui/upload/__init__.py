"""From an uploaded file to orders that the user has checked."""
