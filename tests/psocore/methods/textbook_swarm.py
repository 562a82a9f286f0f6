"""The particle swarm as docs/algorithms.md describes it: topologies, velocity rules, speed limit and walls."""

import math

from tests.psocore.methods.textbook import Search, best_of


class Society(Search):
    """A search whose particles inform each other."""

    def connect(self):
        """Call this last thing at the start."""
        size = len(self.particles)
        self.island_of = {particle: i * self.settings.islands // size for i, particle in enumerate(self.particles)}
        self.record = math.inf
        if self.topology == "random":
            self.draw_listeners()

    @property
    def topology(self):
        return self.settings.topology

    @property
    def radius(self):
        return self.settings.radius * self.space.diameter

    def guides(self):
        """g for every particle."""
        if self.topology == "random" and self.best.p_cost >= self.record:
            self.draw_listeners()
        self.record = self.best.p_cost
        if self.topology == "islands" and self.settings.migration:
            self.migrate()
        return [best_of([particle, *self.informants(i)]).p for i, particle in enumerate(self.particles)]

    def informants(self, i):
        everyone, me, size, reach = self.particles, self.particles[i], len(self.particles), self.settings.neighbours
        match self.topology:
            case "global":
                return everyone
            case "ring":
                return [everyone[(i + side * k) % size] for side in (-1, 1) for k in range(1, reach + 1)]
            case "wheel":
                return everyone if i == 0 else everyone[:1]
            case "von-neumann":
                columns = math.ceil(math.sqrt(size))
                row, column = everyone[i - i % columns :][:columns], everyone[i % columns :: columns]
                return [line[(line.index(me) + side) % len(line)] for line in (row, column) for side in (-1, 1)]
            case "random":
                return [speaker for speaker in everyone if me in self.listeners[speaker]]
            case "nearest":
                others = [other for other in everyone if other is not me]
                return sorted(others, key=lambda other: self.space.distance(other.x, me.x))[:reach]
            case "islands":
                return [other for other in everyone if self.island_of[other] == self.island_of[me]]
            case "species":
                return [next(seed for seed in self.seeds() if self.space.distance(seed.p, me.p) <= self.radius)]

    def draw_listeners(self):
        self.listeners = {speaker: self.pick_others(speaker, self.rng.random(3)) for speaker in self.particles}

    def migrate(self):
        chiefs = [particle for i, particle in enumerate(self.particles) if best_of(self.informants(i)) is particle]
        for particle in self.particles:
            gaps = {chief: self.space.distance(particle.x, chief.p) for chief in chiefs}
            if particle not in chiefs and min(gaps.values()) < self.radius:
                self.island_of[particle] = self.island_of[min(gaps, key=gaps.get)]

    def seeds(self):
        seeds = []
        for particle in sorted(self.particles, key=lambda particle: particle.p_cost):
            if all(self.space.distance(particle.p, seed.p) > self.radius for seed in seeds):
                seeds.append(particle)
        return seeds


class Swarm(Society):
    def __init__(self, space, settings):
        super().__init__(space, settings)
        self.wall_hits = 0
        for particle in self.particles:
            top_speeds = [settings.start_speed * width for width in space.widths]
            particle.v = [top * self.rng.uniform(-1, 1) if top else 0.0 for top in top_speeds]
        self.connect()

    def move(self):
        accelerate = self.aim_into_ball if self.settings.rule == "spso2011" else self.pull
        accelerate(self.attractors())
        if self.settings.speed_limit:
            self.limit_speeds()
        for particle in self.particles:
            particle.x = [particle.x[d] + particle.v[d] for d in self.space.axes]
        self.meet_walls()
        self.before_evaluation()
        for particle in self.particles:
            self.arrive(particle, particle.x)

    def attractors(self):
        """p and g for every particle."""
        return [(particle.p, g) for particle, g in zip(self.particles, self.guides(), strict=True)]

    def before_evaluation(self):
        """Where the swarm's relatives do something more."""

    def pull(self, attractors):
        settings = self.settings
        c1, c2, chi = settings.c1, settings.c2, 1
        if settings.rule == "constriction":
            phi = c1 + c2
            w, chi = 1, 2 / abs(2 - phi - math.sqrt(phi * phi - 4 * phi))
        elif settings.rule == "falling":
            w = settings.w + (settings.w_end - settings.w) * self.epoch / settings.max_epochs
        else:
            w = settings.w
        r1, r2 = (self.uniforms(len(self.particles), len(self.space.axes)) for _ in range(2))
        for i, (p, g) in enumerate(attractors):
            x, v = self.particles[i].x, self.particles[i].v
            for d in self.space.axes:
                v[d] = chi * (w * v[d] + c1 * r1[i][d] * (p[d] - x[d]) + c2 * r2[i][d] * (g[d] - x[d]))

    def aim_into_ball(self, attractors):
        w, c1, c2, axes = self.settings.w, self.settings.c1, self.settings.c2, self.space.axes
        directions = [[self.rng.standard_normal() for _ in axes] for _ in self.particles]
        for particle, (p, g), direction in zip(self.particles, attractors, directions, strict=True):
            x, v = particle.x, particle.v
            if g == p:
                centre = [x[d] + c1 * (p[d] - x[d]) / 2 for d in axes]
            else:
                centre = [x[d] + (c1 * (p[d] - x[d]) + c2 * (g[d] - x[d])) / 3 for d in axes]
            distance = self.rng.random() * math.dist(centre, x)
            for d in axes:
                v[d] = w * v[d] + centre[d] + distance * direction[d] / math.hypot(*direction) - x[d]

    def limit_speeds(self):
        for particle in self.particles:
            for d in self.space.axes:
                limit = self.settings.speed_limit * self.space.widths[d]
                share = self.rng.random() if self.settings.redraw_speed else 1  # drawn whether needed or not
                if abs(particle.v[d]) > limit:
                    particle.v[d] = math.copysign(share * limit, particle.v[d])

    def meet_walls(self):
        wall, box = self.settings.wall, self.space
        hits = [(particle, d) for particle in self.particles for d in box.axes if box.is_beyond(particle.x, d)]
        self.wall_hits += len(hits)
        for particle, d in hits:
            heads_outward = (particle.v[d] > 0) == (particle.x[d] > box.bounds[d][1])
            if heads_outward or not wall.startswith("invisible"):
                particle.v[d] *= self.rebound()
        if hits and not wall.startswith("invisible"):
            for particle in self.particles:
                particle.x = box.mend(particle.x, box.draw(self.rng)) if wall == "random" else box.clip(particle.x)

    def rebound(self):
        match self.settings.wall:
            case "absorbing":
                return 0
            case "reflecting" | "invisible-reflecting":
                return -1
            case "damping" | "invisible-damping":
                return -self.rng.random()
            case "half-reflecting":
                return -0.5
            case "invisible" | "clamp" | "random":
                return 1
