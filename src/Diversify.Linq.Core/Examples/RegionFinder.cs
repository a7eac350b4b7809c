namespace Diversify.Linq.Examples;

/// <summary>
/// Finds boxes that hold every row of some score or more, without looking at any row. It shaves off each side of a box
/// as far as <see cref="ScoreBound"/> rules it out, then splits the box and shaves the halves (branch and prune).
/// </summary>
internal sealed class RegionFinder(ScoreBound bound)
{
    private const int Bisections = 6;
    private const int MostPasses = 8;

    private Axis[] Axes => bound.Axes;

    /// <summary>At most <paramref name="mostBoxes"/> boxes, for a region that may have several parts; none if no row can qualify.</summary>
    public List<Box> Find(double level, int mostBoxes)
    {
        var boxes = Shaved([Whole()], level, required: null);
        for (var splits = 0; splits < 3 * mostBoxes && boxes.Count > 0 && boxes.Count < mostBoxes; splits++)
        {
            Split(boxes, boxes.MaxBy(Width)!, level, required: null);
        }

        return boxes;
    }

    /// <summary>One box, or null if no row can qualify. Only pieces that touch its sides can shrink it, so only those are split.</summary>
    public Box? FindOne(double level, Resemblance? required, int splits)
    {
        var boxes = Shaved([Whole()], level, required);
        while (splits > 0 && boxes.Count > 0)
        {
            // The wider half at a time, since finding them costs more than a split.
            var outer = boxes.FindAll(Box.Around(boxes).SharesSideWith);
            foreach (var box in outer.OrderByDescending(Width).Take(Math.Min(splits, (outer.Count + 1) / 2)))
            {
                Split(boxes, box, level, required);
                splits--;
            }
        }

        return boxes.Count == 0 ? null : Box.Around(boxes);
    }

    /// <summary>An estimate of the best possible score, from following the more promising half down to a point.</summary>
    public double Peak(Resemblance? required)
    {
        var box = Whole();
        var peak = Highest(box, required);
        for (var step = 0; step < 10 * Axes.Length; step++)
        {
            var (lower, upper) = box.Split(WidestAxis(box));
            var (ofLower, ofUpper) = (Highest(lower, required), Highest(upper, required));
            (box, peak) = ofLower >= ofUpper ? (lower, ofLower) : (upper, ofUpper);
        }

        // The descent can end beside the peak; an example's own spot is often better.
        IEnumerable<int> examples = required is { Example: var only }
            ? [only]
            : Enumerable.Range(0, Axes[0].Examples.Length);
        return examples.Select(example => Axes.Select(axis => axis.Examples[example]).ToArray())
            .Select(spot => Highest(new Box(spot, spot), required))
            .Append(peak)
            .Max();
    }

    private Box Whole() => new([.. Axes.Select(axis => axis.Start)], [.. Axes.Select(axis => axis.End)]);

    private void Split(List<Box> boxes, Box box, double level, Resemblance? required)
    {
        var (lower, upper) = box.Split(WidestAxis(box));
        boxes.Remove(box);
        boxes.AddRange(Shaved([lower, upper], level, required));
    }

    // The margin absorbs rounding, but a bound of 0 must still rule a box out.
    private List<Box> Shaved(List<Box> boxes, double level, Resemblance? required) =>
        boxes.FindAll(box => Shave(box, Math.Max(level - Threshold.Slack, double.Epsilon), required));

    private double Highest(Box box, Resemblance? required)
    {
        bound.MoveTo(box);
        return bound.Highest(required);
    }

    private double Width(Box box) => Width(box, WidestAxis(box));

    private double Width(Box box, int axis) =>
        (box.High[axis] - box.Low[axis]) / (Axes[axis].Tolerance > 0 ? Axes[axis].Tolerance : 1);

    private int WidestAxis(Box box)
    {
        var widest = 0;
        for (var axis = 1; axis < Axes.Length; axis++)
        {
            widest = Width(box, axis) > Width(box, widest) ? axis : widest;
        }

        return widest;
    }

    /// <summary>Shrinks the box in place. False if no row in it can qualify.</summary>
    private bool Shave(Box box, double level, Resemblance? required)
    {
        bound.MoveTo(box);
        var shrank = true;
        for (var pass = 0; pass < MostPasses && shrank && bound.Highest(required) >= level; pass++)
        {
            shrank = false;
            for (var axis = 0; axis < Axes.Length; axis++)
            {
                var width = box.High[axis] - box.Low[axis];
                box.Low[axis] = InnermostRuledOut(axis, box.Low[axis], box.High[axis], level, required);
                box.High[axis] = InnermostRuledOut(axis, box.High[axis], box.Low[axis], level, required);
                bound.MoveTo(axis, box.Low[axis], box.High[axis]);
                shrank |= box.High[axis] - box.Low[axis] < width / 4;
            }
        }

        return bound.Highest(required) >= level;
    }

    private double InnermostRuledOut(int axis, double side, double opposite, double level, Resemblance? required)
    {
        bool IsRuledOutTo(double position)
        {
            bound.MoveTo(axis, Math.Min(side, position), Math.Max(side, position));
            return bound.Highest(required) < level;
        }

        // Most sides cannot move at all, and one test of a thin slice shows it.
        var canMove = IsRuledOutTo(side + ((opposite - side) / (1 << Bisections)));

        // An end of the axis lies just out of reach. Leaving it by a hair already rules out all that is beyond.
        var justInside = side + (Math.Sign(opposite - side) * Axes[axis].Tolerance * Axis.Margin / 2);
        if (!canMove && (side == Axes[axis].Start || side == Axes[axis].End) && IsRuledOutTo(justInside))
        {
            return justInside;
        }

        for (var step = 0; step < Bisections && canMove; step++)
        {
            var middle = (side + opposite) / 2;
            (side, opposite) = IsRuledOutTo(middle) ? (middle, opposite) : (side, middle);
        }

        return side;
    }
}
