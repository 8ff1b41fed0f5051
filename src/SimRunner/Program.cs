return SimFarm.SimFarmApp.Run(args);
