"""The condition of Kogan and Berman itself, which the format states through blocks."""


def has_long_odd_cycle(M):
    def closes(path):
        last = M[path[-1]]
        if len(path) >= 5 and len(path) % 2 and last[path[0]]:
            return True
        onward = (j for j in range(path[0], len(M)) if last[j] and j not in path)
        return any(closes([*path, j]) for j in onward)

    return any(closes([i]) for i in range(len(M)))
