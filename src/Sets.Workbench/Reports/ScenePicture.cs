using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Sets.Workbench;

/// <summary>Draws a scene as SVG, at the same scale both ways.</summary>
internal static class ScenePicture
{
    private const double LongSide = 820, LegendAndAxis = 250, TitleAndAxis = 90;

    /// <summary>Metres of the map that are shown round a run.</summary>
    private const double LeastSurroundings = 3;

    /// <summary>More points than this in a line are finer than the picture.</summary>
    private const int MostPoints = 2000;

    public static string ToSvg(Scene scene, string title)
    {
        (double left, double right) = Span(scene, point => point.X);
        (double bottom, double top) = Span(scene, point => point.Y);
        double scale = LongSide / Math.Max(right - left, top - bottom);
        double width = Math.Max((right - left) * scale, LongSide / 3), height = Math.Max((top - bottom) * scale, LongSide / 3);
        var plot = new PlotModel
        {
            Title = title,
            TitleFontSize = 15,
            PlotType = PlotType.Cartesian,
            Background = OxyColors.White,
            DefaultFont = "sans-serif",
            Padding = new OxyThickness(16, 8, 36, 12),
            Legends = { new Legend { LegendPlacement = LegendPlacement.Outside, LegendLineSpacing = 6 } },
            Axes =
            {
                Axis(AxisPosition.Bottom, "x (m)", (left + right) / 2, width / scale),
                Axis(AxisPosition.Left, "y (m)", (bottom + top) / 2, height / scale),
            },
        };
        foreach (Shape shape in scene.Shapes)
        {
            plot.Annotations.Add(Draw(shape));
        }

        // Only a series has an entry in the legend, so each label gets an empty one.
        foreach (Shape shape in scene.Shapes.DistinctBy(shape => shape.Label))
        {
            plot.Series.Add(new LineSeries
            {
                Title = shape.Label,
                Color = ColourOf(shape.Role),
                StrokeThickness = shape.IsFilled ? 9 : 2,
                LineStyle = StyleOf(shape.Role),
            });
        }

        string svg = SvgExporter.ExportToString(plot, Math.Round(width + LegendAndAxis), Math.Round(height + TitleAndAxis), false);

        // The legend is clipped to its width in Helvetica, and most viewers have a wider font.
        int clip = svg.LastIndexOf(" clip-path=", svg.LastIndexOf("</text>", StringComparison.Ordinal), StringComparison.Ordinal);
        return svg.Remove(clip, svg.IndexOf('>', clip) - clip);
    }

    /// <summary>The colours are Okabe and Ito's, which colour-blind readers can tell apart.</summary>
    public static OxyColor ColourOf(ShapeRole role) => OxyColor.Parse(role switch
    {
        ShapeRole.Hazard or ShapeRole.Boundary => "#4d4d4d",
        ShapeRole.Target => "#009e73",
        ShapeRole.Zone => "#cc79a7",
        ShapeRole.Route => "#999999",
        ShapeRole.Path => "#0072b2",
        ShapeRole.Unassisted => "#e69f00",
        ShapeRole.Robot => "#56b4e9",
        _ => "#d55e00",
    });

    private static Annotation Draw(Shape shape)
    {
        OxyColor colour = ColourOf(shape.Role);
        int stride = (shape.Points.Count / MostPoints) + 1;
        IEnumerable<DataPoint> points = shape.Points
            .Where((point, index) => (index % stride == 0 || index == shape.Points.Count - 1) && double.IsFinite(point.X + point.Y))
            .Select(point => new DataPoint(point.X, point.Y));
        if (shape.Points is [var (x, y)])
        {
            return new PointAnnotation { X = x, Y = y, Fill = colour, Size = 5 };
        }

        if (shape.IsFilled)
        {
            bool isSolid = shape.Role == ShapeRole.Hazard;
            var polygon = new PolygonAnnotation
            {
                Fill = OxyColor.FromAColor(isSolid ? byte.MaxValue : (byte)70, colour),
                Stroke = colour,
                StrokeThickness = 1,
                MinimumSegmentLength = 0,
            };
            polygon.Points.AddRange(points);
            return polygon;
        }

        var line = new PolylineAnnotation { Color = colour, StrokeThickness = 2, LineStyle = StyleOf(shape.Role) };
        line.Points.AddRange(points);
        return line;
    }

    private static LineStyle StyleOf(ShapeRole role) => role == ShapeRole.Route ? LineStyle.Dash : LineStyle.Solid;

    private static LinearAxis Axis(AxisPosition position, string title, double middle, double length) => new()
    {
        Position = position,
        Title = title,
        AxisTitleDistance = 10,
        StringFormat = "0.###",
        Minimum = middle - (length / 2),
        Maximum = middle + (length / 2),
    };

    /// <summary>All of the scene, but for hazards that lie far from everything else: a map may be much larger than a run.</summary>
    private static (double Low, double High) Span(Scene scene, Func<(double X, double Y), double> coordinate)
    {
        (double low, double high) = Extent(scene.Shapes);
        if (scene.Shapes.Any(shape => shape.Role != ShapeRole.Hazard))
        {
            (double first, double last) = Extent(scene.Shapes.Where(shape => shape.Role != ShapeRole.Hazard));
            double around = Math.Max(LeastSurroundings, (last - first) / 3);
            low = Math.Max(low, first - around);
            high = Math.Min(high, last + around);
        }

        double pad = Math.Max(0.03 * (high - low), 0.1);
        return (low - pad, high + pad);

        (double, double) Extent(IEnumerable<Shape> shapes)
        {
            double[] values = [.. shapes.SelectMany(shape => shape.Points).Select(coordinate).Where(double.IsFinite).DefaultIfEmpty()];
            return (values.Min(), values.Max());
        }
    }
}
