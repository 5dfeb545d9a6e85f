"""What is kept on disk: each step of each board, and copies of the files that it reads."""
