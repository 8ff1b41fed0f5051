// Not in SimFarmApp, since a native build lacks the methods of a program that embeds it.
SimFarm.SimRunner.NativeBuilds.HandOver(args);
return SimFarm.SimFarmApp.Run(args);
