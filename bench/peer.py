"""The method of arXiv:2510.26081 in PyTorch, as a yardstick for speed. It prints one rate.

    peer.py sample          draws a second on 16x16 and one thread, at the best batch and layout
    peer.py train THREADS   updates a second on 8x8, with 64 fields in each, at the best layout

The network is latdiff's Z2xT U-Net. Its weights stay random, since speed does not depend on them.
"""

import math
import sys
import time
from typing import Callable, List

import torch
from torch import Tensor, nn

SIGMA, C0, STEPS, PROBES, WAVES = 25.0, 0.1, 500, 10, 8
LAYOUTS = (torch.contiguous_format, torch.channels_last)


class Block(nn.Module):
    def __init__(self, inputs: int, outputs: int, stride: int = 1, rising: bool = False) -> None:
        super().__init__()
        self.rising = rising
        self.conv = (
            nn.ConvTranspose2d(inputs, outputs, 4, 2, 3, bias=False)
            if rising
            else nn.Conv2d(inputs, outputs, 3, stride, bias=False)
        )
        self.of_time = nn.Linear(2 * WAVES, 3 * outputs)
        self.norm = nn.GroupNorm(4, outputs, affine=False)

    def forward(self, x: Tensor, waves: Tensor) -> Tensor:
        bias, scale, shift = self.of_time(waves)[:, :, None, None].chunk(3, 1)
        mixed = self.norm(self.conv(wrapped(x)) + bias)
        return nn.functional.silu(torch.addcmul(shift, mixed, 1 + scale))


def wrapped(x: Tensor) -> Tensor:
    """Periodic padding. Concatenation has a cheaper backward pass than pad(mode="circular")."""
    x = torch.cat([x[:, :, -1:], x, x[:, :, :1]], 2)
    return torch.cat([x[..., -1:], x, x[..., :1]], 3)


class OddUNet(nn.Module):
    def __init__(self, widths: List[int]) -> None:
        super().__init__()
        pairs = list(zip(widths, widths[1:]))
        self.frequencies = 2 * math.pi * torch.randn(WAVES)
        self.first = Block(1, widths[0])
        self.down = nn.ModuleList(Block(fine, coarse, 2) for fine, coarse in pairs)
        self.encode = nn.ModuleList(Block(coarse, coarse) for _, coarse in pairs)
        self.up = nn.ModuleList(Block(coarse, fine, rising=True) for fine, coarse in pairs)
        self.decode = nn.ModuleList(Block(2 * fine, fine) for fine, _ in pairs)
        self.last = nn.Conv2d(widths[0], 1, 3, bias=False)

    def forward(self, phi: Tensor, t: Tensor) -> Tensor:
        phases = t.repeat(2)[:, None] * self.frequencies
        waves = torch.cat([phases.sin(), phases.cos()], 1)
        x, skips = self.first(torch.cat([phi, -phi]), waves), []
        for down, encode in zip(self.down, self.encode):
            skips.append(x)
            x = encode(down(x, waves), waves)
        for up, decode in zip(self.up[::-1], self.decode[::-1]):
            x = decode(torch.cat([skips.pop(), up(x, waves)], 1), waves)
        own, mirrored = self.last(wrapped(x)).chunk(2)
        return (own - mirrored) / 2


def per_second(work: Callable[[], None], seconds: float = 2) -> float:
    work()
    start, repeats = time.perf_counter(), 0
    while time.perf_counter() - start < seconds:
        work()
        repeats += 1
    return repeats / (time.perf_counter() - start)


def draws(batch: int, layout: torch.memory_format) -> float:
    """Every Euler step costs the same, so a few stand for all. The probes share a forward pass."""
    net = OddUNet([16, 32, 64]).to(memory_format=layout).requires_grad_(False)
    phi, log_q, t = torch.randn(batch, 1, 16, 16), torch.zeros(batch), torch.full((batch,), 0.5)

    def step() -> None:
        x = phi.clone().requires_grad_()
        score, push = net(x, t), SIGMA / 2 / STEPS
        for _ in range(PROBES):
            probe = torch.randint_like(phi, 2) * 2 - 1
            (image,) = torch.autograd.grad(score, x, probe, retain_graph=True)
            log_q.sub_((image * probe).sum((1, 2, 3)), alpha=push / PROBES)
        phi.add_(score.detach(), alpha=push)

    return batch * per_second(step) / STEPS


def updates(layout: torch.memory_format) -> float:
    """Denoising and the force term go through the network as one batch."""
    net = OddUNet([16, 32]).to(memory_format=layout)
    adam = torch.optim.Adam(net.parameters(), foreach=True)
    phi, force = torch.randn(2, 64, 1, 8, 8)

    def update() -> None:
        t, noise = torch.rand(64), torch.randn_like(phi)
        width = ((SIGMA ** (2 * t) - 1) / (2 * math.log(SIGMA))).sqrt()[:, None, None, None]
        late, early = net(torch.cat([phi + width * noise, phi]), torch.cat([t, 0 * t])).chunk(2)
        adam.zero_grad()
        ((width * late + noise).square().mean() + C0 * (early - force).square().mean()).backward()
        adam.step()

    return per_second(update, 4)


if __name__ == "__main__":
    if sys.argv[1] == "sample":
        torch.set_num_threads(1)
        print(max(draws(batch, layout) for batch in (4, 8, 16, 32, 64, 128) for layout in LAYOUTS))
    else:
        torch.set_num_threads(int(sys.argv[2]))
        print(max(updates(layout) for layout in LAYOUTS))
