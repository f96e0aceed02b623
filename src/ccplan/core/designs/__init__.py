"""One module for each study design, behind the interface in `base`."""
