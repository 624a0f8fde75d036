"""Maps, charts and reports, as plain functions of a plan or a study."""
