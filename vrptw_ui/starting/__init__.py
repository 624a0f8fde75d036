"""From an upload to its first plan: the set-up once, and a few questions each morning."""
