"""Reading people's files, and writing templates and reports."""
