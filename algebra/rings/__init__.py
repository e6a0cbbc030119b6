"""Alphabets, words, linear algebra and the fields that locate errors."""
