"""The sentences of a verdict, made from a verified claim and from what its rules found.

Nothing here can accept or refuse a certificate.
"""
