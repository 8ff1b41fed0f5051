using SimFarm;
using SimFarm.SimRunner;

// Each may replace this process. That is why they are here: the library never does so to a program that calls it.
NativeBuilds.HandOver(args);
VectorWidth.Widen();
return SimFarmApp.Run(args);
