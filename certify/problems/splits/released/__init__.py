"""The kinds of certificate and result that questions had before `split`, and that they keep."""
