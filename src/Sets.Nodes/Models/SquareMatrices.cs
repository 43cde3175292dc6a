using System.Numerics;

namespace Sets.Nodes;

/// <summary>Small square matrices, as arrays of rows. A model's Jacobians are mostly zeros, which a product skips.</summary>
internal static class SquareMatrices
{
    public static double[][] Product(double[][] a, double[][] b)
    {
        var product = new double[a.Length][];
        for (int i = 0; i < a.Length; i++)
        {
            product[i] = new double[a.Length];
            for (int k = 0; k < a.Length; k++)
            {
                AddTo(product[i], b[k], a[i][k]);
            }
        }

        return product;
    }

    public static void AddTo(double[] row, double[] other, double factor)
    {
        if (factor == 0)
        {
            return;
        }

        int j = 0;
        for (; j <= row.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            (new Vector<double>(row, j) + (factor * new Vector<double>(other, j))).CopyTo(row, j);
        }

        for (; j < row.Length; j++)
        {
            row[j] += factor * other[j];
        }
    }

    public static double[][] Transposed(double[][] a) => Square(a.Length, (i, j) => a[j][i]);

    public static double[][] Square(int size, Func<int, int, double> entry)
    {
        var square = new double[size][];
        for (int i = 0; i < size; i++)
        {
            square[i] = new double[size];
            for (int j = 0; j < size; j++)
            {
                square[i][j] = entry(i, j);
            }
        }

        return square;
    }
}
