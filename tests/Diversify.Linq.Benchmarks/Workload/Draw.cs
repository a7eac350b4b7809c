namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>Real rows drawn at random, their numbers jittered. Both tables and query points come from here.</summary>
public sealed class Draw(int seed)
{
    private static readonly List<Home> RealHomes = DataFiles.ReadCsv(
        DataFiles.Shared("king_county.csv"),
        row => new Home
        {
            Price = (int)row.GetField<double>("price"),
            Area = row.GetField<int>("sqft_living"),
            Zip = row.GetField("zipcode"),
            Bedrooms = int.TryParse(row.GetField("bedrooms"), out var bedrooms) ? bedrooms : 0,
            Latitude = row.GetField<double>("lat"),
            Longitude = row.GetField<double>("long"),
            Listed = row.GetField<DateOnly>("date"),
            Waterfront = row.GetField("waterfront") == "TRUE",
            Condition = row.GetField<int>("condition"),
            Lot = (int)row.GetField<double>("sqft_lot"),
            NeighbourArea = row.GetField<int>("sqft_living15"),
            NeighbourLot = (int)row.GetField<double>("sqft_lot15"),
            YearBuilt = row.GetField<int>("yr_built"),
            YearRenovated = int.TryParse(row.GetField("yr_renovated"), out var year) ? year : null,
            Grade = row.GetField<int>("grade"),
            Bathrooms = double.TryParse(row.GetField("bathrooms"), out var bathrooms) ? bathrooms : 0,
        });

    private static readonly List<Diamond> RealDiamonds = DataFiles.ReadCsv(
        DataFiles.Shared("diamonds.csv"),
        row => new Diamond
        {
            Price = row.GetField<int>("price"),
            Carat = row.GetField<double>("carat"),
            Cut = row.GetField("cut"),
            Color = row.GetField("color"),
            Clarity = row.GetField("clarity"),
            Depth = row.GetField<double>("depth"),
            Length = row.GetField<double>("x"),
        });

    private readonly Random _random = new(seed);

    public Home Home(int id = 0)
    {
        var real = RealHomes[_random.Next(RealHomes.Count)];
        return new Home
        {
            Id = id,
            Price = (int)Around(real.Price / 100.0, 0.04) * 100,
            Area = (int)Around(real.Area, 0.04),
            Zip = real.Zip,
            Bedrooms = real.Bedrooms,
            Latitude = Math.Round(real.Latitude + Between(-0.003, 0.003), 6),
            Longitude = Math.Round(real.Longitude + Between(-0.004, 0.004), 6),
            Listed = real.Listed.AddDays(_random.Next(-7, 8)),
            Waterfront = real.Waterfront,
            Condition = real.Condition,
            Lot = (int)Around(real.Lot, 0.04),
            NeighbourArea = (int)Around(real.NeighbourArea, 0.04),
            NeighbourLot = (int)Around(real.NeighbourLot, 0.04),
            YearBuilt = real.YearBuilt + _random.Next(-2, 3),
            YearRenovated = real.YearRenovated,
            Grade = real.Grade,
            Bathrooms = real.Bathrooms,
        };
    }

    public Diamond Diamond(int id = 0)
    {
        var real = RealDiamonds[_random.Next(RealDiamonds.Count)];
        return new Diamond
        {
            Id = id,
            Price = (int)Around(real.Price, 0.04),
            Carat = Math.Round(Around(real.Carat, 0.02), 2),
            Cut = real.Cut,
            Color = real.Color,
            Clarity = real.Clarity,
            Depth = Math.Round(Around(real.Depth, 0.005), 1),
            Length = Math.Round(Around(real.Length, 0.01), 2),
        };
    }

    public double Between(double low, double high) => low + (_random.NextDouble() * (high - low));

    public double Around(double value, double share) => value * Between(1 - share, 1 + share);
}
