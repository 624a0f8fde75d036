"""The page that a driver's link opens."""
