"""What a session holds: settings, files and results."""
