/** A complex float64 matrix, row-major, with re and im interleaved. For set-up and display, not hot loops. */
export class Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;

  constructor(rows: number, columns: number, values?: ArrayLike<number>) {
    this.rows = rows;
    this.columns = columns;
    this.values = new Float64Array(2 * rows * columns);
    if (values) this.values.set(values);
  }

  static from(
    rows: number,
    columns: number,
    entry: (row: number, column: number) => readonly [re: number, im: number],
  ): Matrix {
    const matrix = new Matrix(rows, columns);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) matrix.set(i, j, ...entry(i, j));
    }
    return matrix;
  }

  static identity(size: number): Matrix {
    return Matrix.from(size, size, (i, j) => [i === j ? 1 : 0, 0]);
  }

  static blockDiagonal(blocks: readonly Matrix[]): Matrix {
    const result = new Matrix(
      blocks.reduce((sum, block) => sum + block.rows, 0),
      blocks.reduce((sum, block) => sum + block.columns, 0),
    );
    let top = 0;
    let left = 0;
    for (const block of blocks) {
      for (let i = 0; i < block.rows; i++) {
        for (let j = 0; j < block.columns; j++) result.set(top + i, left + j, ...block.at(i, j));
      }
      top += block.rows;
      left += block.columns;
    }
    return result;
  }

  re(row: number, column: number): number {
    return this.values[2 * (row * this.columns + column)];
  }

  im(row: number, column: number): number {
    return this.values[2 * (row * this.columns + column) + 1];
  }

  at(row: number, column: number): [re: number, im: number] {
    return [this.re(row, column), this.im(row, column)];
  }

  set(row: number, column: number, re: number, im: number): void {
    this.values[2 * (row * this.columns + column)] = re;
    this.values[2 * (row * this.columns + column) + 1] = im;
  }

  transpose(): Matrix {
    return Matrix.from(this.columns, this.rows, (i, j) => this.at(j, i));
  }

  /** The conjugate transpose. */
  adjoint(): Matrix {
    return Matrix.from(this.columns, this.rows, (i, j) => [this.re(j, i), -this.im(j, i)]);
  }

  sliceColumns(start: number, end = this.columns): Matrix {
    return Matrix.from(this.rows, end - start, (i, j) => this.at(i, start + j));
  }

  /** [this, right] */
  beside(right: Matrix): Matrix {
    return Matrix.from(this.rows, this.columns + right.columns, (i, j) =>
      j < this.columns ? this.at(i, j) : right.at(i, j - this.columns),
    );
  }

  scaled(factor: number): Matrix {
    return new Matrix(
      this.rows,
      this.columns,
      this.values.map((value) => value * factor),
    );
  }

  /** this + factor · other */
  plus(other: Matrix, factor = 1): Matrix {
    return new Matrix(
      this.rows,
      this.columns,
      this.values.map((value, i) => value + factor * other.values[i]),
    );
  }

  /** this + value · I */
  plusDiagonal(value: number): Matrix {
    return this.plus(Matrix.identity(this.rows), value);
  }

  times(other: Matrix): Matrix {
    const product = new Matrix(this.rows, other.columns);
    for (let i = 0; i < this.rows; i++) {
      for (let k = 0; k < this.columns; k++) product.addRow(i, other, k, this.re(i, k), this.im(i, k));
    }
    return product;
  }

  kronecker(other: Matrix): Matrix {
    return Matrix.from(this.rows * other.rows, this.columns * other.columns, (i, j) => {
      const [aRe, aIm] = this.at(Math.floor(i / other.rows), Math.floor(j / other.columns));
      const [bRe, bIm] = other.at(i % other.rows, j % other.columns);
      return [aRe * bRe - aIm * bIm, aRe * bIm + aIm * bRe];
    });
  }

  /** The sum of the entries' squared magnitudes. */
  energy(): number {
    return this.values.reduce((sum, value) => sum + value * value, 0);
  }

  /** The inverse of a Hermitian positive definite matrix, which needs no pivoting. */
  inverse(): Matrix {
    const size = this.rows;
    const work = this.beside(Matrix.identity(size));
    for (let k = 0; k < size; k++) {
      const pivot = work.re(k, k);
      for (let j = 4 * size * k; j < 4 * size * (k + 1); j++) work.values[j] /= pivot;
      for (let i = 0; i < size; i++) {
        if (i !== k) work.addRow(i, work, k, -work.re(i, k), -work.im(i, k));
      }
    }
    return work.sliceColumns(size);
  }

  /** Adds (re + i·im) times a row of `source` to one of this matrix. */
  private addRow(row: number, source: Matrix, sourceRow: number, re: number, im: number): void {
    const width = 2 * this.columns;
    for (let j = 0; j < width; j += 2) {
      const sourceRe = source.values[sourceRow * width + j];
      const sourceIm = source.values[sourceRow * width + j + 1];
      this.values[row * width + j] += re * sourceRe - im * sourceIm;
      this.values[row * width + j + 1] += re * sourceIm + im * sourceRe;
    }
  }
}
