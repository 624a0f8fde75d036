"""What the server answers beside the dashboard: the sign-in, drivers' pages and the HTTP API."""
