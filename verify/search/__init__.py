"""The attack on a claim: drawing instances, judging them, searching near the tightest, and shrinking."""
