total = -a ** 2 + b[1:, ::2] if not c < d <= 0x_f else \
    {key: value for key, value in pairs if key}
names = [
    "one" 'two',
    *map(lambda x: f"{x!r}", rest),
]
