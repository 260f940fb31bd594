"""Pictures of a replay, drawn by matplotlib."""
