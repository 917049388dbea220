"""What `proxemica view` serves: scenes that run live, and the papers' models."""
