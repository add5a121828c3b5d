// An order desk made of MUI's components, with their own styles and animations.
import {
  AppBar,
  Button,
  Checkbox,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  FormControlLabel,
  MenuItem,
  Snackbar,
  Tab,
  Table,
  TableBody,
  TableCell,
  TableRow,
  Tabs,
  TextField,
  Toolbar,
  Typography,
} from '@mui/material';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';

function OrderDialog({ open, onSave }) {
  const [order, setOrder] = useState({ customer: '', note: '', size: 'Small', urgent: false });
  const bind = (name) => ({
    value: order[name],
    onChange: ({ target }) => setOrder({ ...order, [name]: target.value }),
  });
  return (
    <Dialog open={open}>
      <DialogTitle>New order</DialogTitle>
      <DialogContent>
        <TextField label="Customer" margin="normal" fullWidth {...bind('customer')} />
        <TextField label="Note" margin="normal" fullWidth {...bind('note')} />
        <TextField label="Size" margin="normal" fullWidth select {...bind('size')}>
          {['Small', 'Medium', 'Large'].map((size) => (
            <MenuItem key={size} value={size}>
              {size}
            </MenuItem>
          ))}
        </TextField>
        <FormControlLabel
          label="Urgent"
          control={
            <Checkbox
              checked={order.urgent}
              onChange={(_, urgent) => setOrder({ ...order, urgent })}
            />
          }
        />
      </DialogContent>
      <DialogActions>
        <Button onClick={() => onSave(order)}>Save</Button>
      </DialogActions>
    </Dialog>
  );
}

function Orders() {
  const [orders, setOrders] = useState(
    Array.from({ length: 5 }, (_, index) => ({ customer: `Customer ${index}`, size: 'Small' })),
  );
  const [tab, setTab] = useState(0);
  const [isAdding, setAdding] = useState(false);
  const save = (order) => {
    setOrders([...orders, order]);
    setAdding(false);
  };
  return (
    <>
      <AppBar position="static">
        <Toolbar>
          <Typography variant="h6">Orders</Typography>
          <Button color="inherit" onClick={() => setAdding(true)}>
            Add
          </Button>
        </Toolbar>
      </AppBar>
      <Tabs value={tab} onChange={(_, next) => setTab(next)}>
        <Tab label="All" />
        <Tab label="Pressing" />
      </Tabs>
      <Table size="small">
        <TableBody>
          {orders
            .filter(({ urgent }) => tab === 0 || urgent)
            .map((order) => (
              <TableRow key={order.customer}>
                <TableCell>{order.customer}</TableCell>
                <TableCell>{order.size}</TableCell>
                <TableCell>
                  <Button onClick={() => setOrders(orders.filter((other) => other !== order))}>
                    Remove
                  </Button>
                </TableCell>
              </TableRow>
            ))}
        </TableBody>
      </Table>
      <OrderDialog open={isAdding} onSave={save} />
      <Snackbar open={orders.length > 5} message="Order saved" />
    </>
  );
}

createRoot(document.querySelector('#root')).render(<Orders />);
