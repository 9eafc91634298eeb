ex([mary,saw,a,man]).
ex([mary,ran]).
