match = match(case)
match point:
    case Point(0, y=[first, *_]) | None if first:
        pass
    case {"kind": kind, **rest}:
        print(kind)
