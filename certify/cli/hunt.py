"""Commands of hunt."""
