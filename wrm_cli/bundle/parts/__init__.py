"""What each part of a bundle means: regulations, fleet, initial state and fire."""
