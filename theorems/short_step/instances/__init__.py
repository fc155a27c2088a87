"""The sources of instances for this paper's claims."""
