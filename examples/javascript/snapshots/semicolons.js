let a = b
++c
function* items() {
  return
  yield /x/g // A pattern, and no division.
}
