"""One reader for each learning management system (LMS): its files and its exports."""
