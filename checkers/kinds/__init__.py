"""What each kind's claim rests on, with a package for each page of docs/format/.

A kind's rules refuse, or return what they found. Once they return, the claim is true.
"""
