"""What is owed to Amazon, and the push that pays it. It knows jobs, not what they are about."""
