"""Parts of instances that the papers share."""
