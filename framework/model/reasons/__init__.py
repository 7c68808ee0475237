"""Why a plan is as it is, and how two plans differ."""
