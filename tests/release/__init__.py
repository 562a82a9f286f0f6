"""What release 1.0 did, to which every later release is held. These tests use only the public interface."""
