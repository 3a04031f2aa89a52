# Rain fills the tank.
ENV: rain;
SYS: level [0,2];
ENVINIT: !rain;
ENVTRANS: [](rain -> !rain');
SYSINIT:;
SYSTRANS: [](rain' -> level' > 0) & [](level = 0 -> level' != 2);
SYSGOAL: []<>(level = 0) & []<>True;
