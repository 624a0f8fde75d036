"""From an upload to its first plan: the first-time set-up, and a few questions each day."""
