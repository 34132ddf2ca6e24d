"""Pictures as SVG. Nothing here knows a certificate; floats only place things."""
