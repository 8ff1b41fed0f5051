return SimFarm.SimFarmApp.Run(args, new CustomEstimator.ProbabilityPlot());
