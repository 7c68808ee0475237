"""The package that `flexshop new-plugin` writes."""
