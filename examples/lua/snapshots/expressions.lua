-- `^` binds tighter than `-`, and `..` groups to the right.
return -2 ^ 2 .. "a" .. 'b', #list + 1 < 0x10 or nil, { 1, name = 2; [3] = ... }
