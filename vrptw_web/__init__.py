"""The routes served beside the dashboard: sign-in, the drivers' pages and the HTTP API."""
