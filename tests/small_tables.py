"""A small shop as a table, and a short way to spell any shop."""

H = "job,op,machine,time"
AB = f"{H} / A,1,Saw,3 / A,2,Mill,4 / B,1,Mill,5"
SHOP = "A: Saw 3, Mill 4; B: Mill 5"
DATED = "start,2027-01-04 06:00 / unit,hours"


def brief(shop):
    """Spell a shop as `job: machine time|alternative time, next step; next job`."""

    def step(s):
        times = "|".join(f"{machine} {float(t):g}" for machine, t in s.durations.items())
        after = "" if s.after is None else f" after {list(s.after)}".replace("'", "")
        return times + after + f" wait {s.wait}" * bool(s.wait)

    def job(j):
        facts = f" after {list(j.after)}".replace("'", "") * bool(j.after)
        facts += f" due {j.due}" * (j.due is not None) + f" weight {j.weight}" * (j.weight != 1)
        return f"{j.name}{facts}: {', '.join(map(step, j.operations))}"

    return "; ".join(map(job, shop.jobs))


def under(header):
    return AB.replace(H, header)


def beside(header, *cells):
    """The small shop, with more columns."""
    return " / ".join(map(",".join, zip(AB.split(" / "), (header, *cells), strict=True)))
