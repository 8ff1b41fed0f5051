return SimFarm.SimFarmApp.Run(args, new CustomEstimator.ProbabilityPlot(), new CustomEstimator.TotalTime());
