"""What each column means: a header proposes, the values confirm or veto, and the table decides."""
