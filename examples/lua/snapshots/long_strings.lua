--[==[ A comment with ]] in it,
on two lines. ]==]
text = [=[
one ]] two]=]
